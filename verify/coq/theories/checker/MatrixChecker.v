(** Certificates of the kind `series` for the matrices C and F(u). Each is tested by one product with B. *)

From CrowKimura Require Import Spectral Estimates.

Inductive verdict := Accepted | BadLength | BadParameter | WrongC | WrongF.

Definition everywhere (N : Z) (test : Z -> Z -> bool) : bool :=
  let classes := map Z.of_nat (seq 0 (Z.to_nat (N + 1))) in forallb (fun i => forallb (test i) classes) classes.

Lemma everywhere_ok N test i j : everywhere N test = true -> (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> test i j = true.
Proof.
  assert (member : forall k, (0 <= k <= N)%Z -> In k (map Z.of_nat (seq 0 (Z.to_nat (N + 1))))).
  { intros k Hk. apply in_map_iff. exists (Z.to_nat k). rewrite in_seq. lia. }
  unfold everywhere. rewrite forallb_forall. intros H Hi%member%H Hj%member. rewrite forallb_forall in Hi. auto.
Qed.

Definition lookup (rows : list (list bigQ)) (i j : Z) : bigQ := nth (Z.to_nat j) (nth (Z.to_nat i) rows []) (exact 0).

Lemma lookup_ok rows i j : of_rational (lookup (map (map exact) rows) i j) = table rows i j.
Proof. unfold lookup. change [] with (map exact []). now rewrite !map_nth, exact_ok. Qed.

(** The entry (i, j) of N B X. *)
Definition image (N : Z) (X : list (list bigQ)) (i j : Z) : bigQ :=
  exactly Add (exactly Mul (rational (if (0 <? i)%Z then N - i + 1 else 0)) (lookup X (i - 1) j))
              (exactly Mul (rational (if (i <? N)%Z then i + 1 else 0)) (lookup X (i + 1) j)).

Lemma image_ok N rows i j :
  (1 <= N)%Z -> (0 <= i <= N)%Z ->
  of_rational (image N (map (map exact) rows) i j) = IZR N * acts N (matrix_B N) (fun k => table rows k j) i.
Proof.
  intros HN Hi. unfold image. rewrite acts_B, !exactly_ok, !rational_ok, !lookup_ok by easy. cbn [operate].
  compare_classes; field; apply not_0_IZR; lia.
Qed.

Definition check_C (N : Z) (rows : list (list number)) : verdict :=
  let X := map (map exact) rows in
  let test i a := equal (lookup X 0 a) (rational 1)
    && equal (image N X i a) (exactly Mul (rational (N - 2 * a)) (lookup X i a)) in
  if negb (1 <=? N)%Z then BadLength else if everywhere N test then Accepted else WrongC.

Theorem C_check_sound N rows : check_C N rows = Accepted -> same_matrix N (table rows) (matrix_C N).
Proof.
  unfold check_C. case Z.leb_spec; [intros HN | discriminate]. destruct everywhere eqn:tests; [intros _ | discriminate].
  intros i a Hi Ha. set (v k := if (k <? 0)%Z then 0 else table rows k a).
  replace (table rows i a) with (v i) by (unfold v; now compare_classes).
  rewrite (C_column_unique N a v Ha); [| easy | | easy].
  - destruct (andb_prop _ _ (everywhere_ok _ _ i a tests Hi Ha)) as [first%equal_ok _].
    rewrite lookup_ok, rational_ok in first. change (v 0%Z) with (table rows 0 a). rewrite first. ring.
  - intros k Hk. destruct (andb_prop _ _ (everywhere_ok _ _ k a tests ltac:(lia) Ha)) as [_ row%equal_ok]. revert row.
    unfold image, v. rewrite !exactly_ok, !rational_ok, !lookup_ok. cbn [operate]. compare_classes; lra.
Qed.

Definition check_F (N : Z) (u : number) (rows : list (list number)) : verdict :=
  let X := map (map exact) rows in
  let stay := exactly Add (rational 1) (exact u) in
  let move := exactly Div (exact u) (rational N) in
  let test i j := equal (exactly Sub (exactly Mul stay (lookup X i j)) (exactly Mul move (image N X i j)))
                        (rational (if (i =? j)%Z then 1 else 0)) in
  if negb (1 <=? N)%Z then BadLength else if negb (holds Less 0 u) then BadParameter
  else if everywhere N test then Accepted else WrongF.

Definition check_both N C u F := match check_C N C with Accepted => check_F N u F | v => v end.

Theorem matrices_check_sound N C u F :
  check_both N C u F = Accepted ->
  same_matrix N (table C) (matrix_C N) /\
  same_matrix N (table F) (matrix_F N (value u)) /\
  inverses N (I_minus_uS N (value u)) (matrix_F N (value u)).
Proof.
  unfold check_both. destruct check_C eqn:first; try discriminate. unfold check_F.
  case Z.leb_spec; [intros HN | discriminate]. destruct holds eqn:Hu; [apply positive_ok in Hu | discriminate].
  destruct everywhere eqn:tests; [intros _ | discriminate]. pose proof (inverse_is_F N HN _ Hu) as inverse.
  split; [now apply C_check_sound|]. split; [|easy]. intros i j Hi Hj. assert (N_nonneg : (0 <= N)%Z) by lia.
  rewrite <- (Rmult_1_r (matrix_F _ _ i j)), <- (product_diag N_nonneg _ (fun _ => 1)) by easy. symmetry.
  apply (acts_inverse N_nonneg _ _ (fun k => table F k j) _ (proj2 inverse)); [|easy]. intros k Hk.
  generalize (equal_ok _ _ (everywhere_ok _ _ k j tests Hk Hj)).
  rewrite acts_I_minus_uS, !exactly_ok, image_ok, !rational_ok, lookup_ok, exact_ok by easy. cbn [operate]. unfold diag.
  destruct (k =? j)%Z; intros row; (etransitivity; [|exact row]); field; apply not_0_IZR; lia.
Qed.
