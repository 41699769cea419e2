(** For each matrix of Matrices.v, bounds on its product with a vector. No matrix is written out. *)

From CrowKimura Require Export Magnitudes Landscapes Reducible.

Definition product := (Z -> interval) -> Z -> interval.
Definition multiplies (T : system) (P : product) :=
  cooperative T /\ forall v V i, (forall j, v j ∈ V j) -> state T i -> times T v i ∈ P V i.

(** [f], with its values up to [last] worked out once. *)
Definition remembered {A} (last : nat) (f : nat -> A) : nat -> A :=
  let known := map f (seq 0 (S last)) in fun i => match nth_error known i with Some a => a | None => f i end.

Lemma remembered_ok {A} last (f : nat -> A) i : remembered last f i = f i.
Proof.
  unfold remembered. rewrite nth_error_map. destruct (nth_error _ i) as [k|] eqn:E; [|easy]. cbn [option_map].
  rewrite <- (nth_error_nth _ _ O E), seq_nth; [easy|].
  rewrite <- (seq_length (S last) 0). apply nth_error_Some. congruence.
Qed.

Definition states (last : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat (last + 1))).

Lemma sum_states g last : sum g 0 last = fold_right (fun j s => g j + s) 0 (states last).
Proof.
  unfold sum, states. rewrite Z.sub_0_r. change (sum_from g 0) with (sum_from g (Z.of_nat 0)). generalize O.
  induction (Z.to_nat _) as [|n IH]; intros a; [easy|]. cbn [sum_from seq map fold_right]. rewrite <- IH.
  do 2 f_equal. lia.
Qed.

Definition is_chance (mu : number) := holds LessEqual 0 mu && holds LessEqual mu 1.

Lemma value_1 : value 1 = 1.
Proof. apply Rmult_1_r. Qed.

Lemma is_chance_ok mu : is_chance mu = true -> 0 <= value mu <= 1.
Proof. intros [low%holds_ok high%holds_ok]%andb_prop. now rewrite value_0, value_1 in *. Qed.

Lemma shared_nonneg x k : 0 <= x -> 0 <= x / INR k.
Proof.
  intros Hx. apply Rmult_le_pos; [easy|].
  destruct (pos_INR k) as [?%Rinv_0_lt_compat | <-]; [|rewrite Rinv_0]; lra.
Qed.

Lemma nonneg_inside x X : x ∈ X -> is_nonneg (lo X) = true -> 0 <= x.
Proof. intros []. case is_nonneg_spec; [lra | easy]. Qed.

Fixpoint same_changes (a b : list nat) : bool :=
  match a, b with
  | [], [] => true
  | k :: a, l :: b => if (k =? l)%nat then same_changes a b else false
  | _, _ => false
  end.

Lemma same_changes_ok a : forall b, same_changes a b = true -> a = b.
Proof. induction a as [|k a IH]; intros [|l b]; try easy. simpl. case Nat.eqb_spec; [now intros -> ->%IH | easy]. Qed.

(** Adding at one exponent needs no shift and no rounding, which are most of the cost of [add]. *)
Definition aligned e X :=
  let down x := if (exponent x - e <? 2000)%bigZ then Float (floor_at e x) e else x in
  Interval (down (lo X)) (negate (down (negate (hi X)))).

Lemma aligned_ok e x X : x ∈ X -> x ∈ aligned e X.
Proof.
  generalize (floor_at_le e (lo X)) (floor_at_le e (negate (hi X))). unfold inside, aligned. cbn [lo hi].
  do 2 destruct BigZ.ltb; rewrite !negate_real; lra.
Qed.

Definition quick_add bits X Y :=
  let plus x y := Float (mantissa x + mantissa y) (exponent x) in
  if ((exponent (lo X) =? exponent (lo Y)) && (exponent (hi X) =? exponent (hi Y)))%bigZ
  then Interval (plus (lo X) (lo Y)) (plus (hi X) (hi Y)) else add bits X Y.

Lemma quick_add_ok bits x y X Y : x ∈ X -> y ∈ Y -> x + y ∈ quick_add bits X Y.
Proof.
  unfold quick_add. destruct andb eqn:E; [|apply add_ok]. rewrite !BigZ.spec_eqb in E.
  apply andb_prop in E as [low%Z.eqb_eq high%Z.eqb_eq]. unfold inside, real. cbn [lo hi mantissa exponent].
  rewrite !BigZ.spec_add, !plus_IZR, low, high. lra.
Qed.

Section Products.
  Variable bits : bigZ.
  Local Notation "X +' Y" := (add bits X Y) (at level 50, left associativity).
  Local Notation "X *' Y" := (mul bits X Y) (at level 40, left associativity).

  Definition complement (c : number) := around bits (exactly Sub (rational 1) (exact c)).

  Lemma complement_ok c : 1 - value c ∈ complement c.
  Proof.
    generalize (around_ok bits (exactly Sub (rational 1) (exact c))). now rewrite exactly_ok, exact_ok, rational_ok.
  Qed.

  (** * Genotypes

      An element depends on the [changes] between two genotypes. So the parents with the same changes are added up
      first, and multiplied once. *)

  Fixpoint gather (key : list nat) X (groups : list (list nat * interval)) :=
    match groups with
    | [] => [(key, X)]
    | (other, Y) :: rest =>
        if same_changes key other then (other, quick_add bits X Y) :: rest
        else (other, Y) :: gather key X rest
    end.

  Fixpoint add_up_to (f : list nat -> R) groups (s : R) : Prop :=
    match groups with
    | [] => s = 0
    | (key, X) :: rest => exists x t, x ∈ X /\ add_up_to f rest t /\ s = f key * x + t
    end.

  Lemma gather_ok f key x X groups : x ∈ X ->
    forall s, add_up_to f groups s -> add_up_to f (gather key X groups) (f key * x + s).
  Proof.
    intros Hx. induction groups as [|[other Y] rest IH]; cbn [gather add_up_to]; intros s; [eauto 6|].
    intros (y & t & Hy & H & ->). destruct same_changes eqn:E;
      [apply same_changes_ok in E as <-; exists (x + y), t | exists y, (f key * x + t)];
      (split; [auto using quick_add_ok | split; [auto | ring]]).
  Qed.

  (** The sum of F (changes) * V over the table. F is 0 for the changes that are not [possible]. *)
  Definition inflow sizes table (possible : list nat -> bool) (F : list nat -> interval) : product := fun V =>
    let rows := states (Z.of_nat (length table) - 1) in
    let least := fold_right (fun j e => BigZ.min e (exponent (lo (V j)))) 0%bigZ rows in
    let parents := map (fun j => (letters (listed table j), aligned (least - 8) (V j))) rows in
    fun i =>
    let child := letters (listed table i) in
    let step '(parent, X) groups :=
      let key := changes sizes child parent in if possible key then gather key X groups else groups in
    fold_right (fun '(key, X) total => F key *' X +' total) (integer 0) (fold_right step [] parents).

  Lemma inflow_ok sizes table possible f F v V i :
    (forall key, f key ∈ F key /\ (possible key = false -> f key = 0)) -> (forall j, v j ∈ V j) ->
    sum (fun j => f (changes sizes (letters (listed table i)) (letters (listed table j))) * v j)
      0 (Z.of_nat (length table) - 1) ∈ inflow sizes table possible F V i.
  Proof.
    intros HF HV. unfold inflow. rewrite sum_states. set (e := BigZ.sub _ 8). clearbody e.
    set (s := fold_right _ 0 _). set (groups := fold_right _ [] _). assert (H : add_up_to f groups s).
    { subst s groups. induction (states _) as [|j rest IH]; [easy|]. cbn [map fold_right].
      destruct possible eqn:E; [auto using gather_ok, aligned_ok|].
      now rewrite (proj2 (HF _) E), Rmult_0_l, Rplus_0_l. }
    clearbody s groups. revert s H. induction groups as [|[key X] rest IH]; [intros s ->; apply (integer_ok 0)|].
    intros s (x & t & Hx & H%IH & ->). apply add_ok; [apply mul_ok; [apply HF|] |]; easy.
  Qed.

  (** For a site with k letters, the share of q that goes to one other letter. *)
  Definition by_letter sizes q : nat -> interval :=
    remembered (list_max sizes) (fun k => around bits (exactly Div q (rational (Z.of_nat (k - 1))))).

  Lemma by_letter_ok sizes q k : of_rational q / INR (k - 1) ∈ by_letter sizes q k.
  Proof.
    unfold by_letter. rewrite remembered_ok, INR_IZR_INZ, <- rational_ok.
    generalize (around_ok bits (exactly Div q (rational (Z.of_nat (k - 1))))). now rewrite exactly_ok.
  Qed.

  Definition fitness_in table j := approximate bits (its_fitness (listed table j)).

  Definition crow_kimura_on_genotypes_product sizes mu table : option product :=
    require (0 <? length table)%nat && holds LessEqual 0 mu in
    let rate := exactly Div (exact mu) (rational (Z.of_nat (length sizes))) in
    let (loss, move) := (integer (Z.of_nat (mutable sizes)) *' around bits rate, by_letter sizes rate) in
    Some (fun V =>
      let flow := inflow sizes table (fun key => match key with [_] => true | _ => false end)
                                     (fun key => match key with [k] => move k | _ => integer 0 end) V in
      fun i => sub bits (fitness_in table i) loss *' V i +' flow i).

  Lemma crow_kimura_on_genotypes_ok sizes mu table :
    whenever (crow_kimura_on_genotypes_product sizes mu table) (multiplies (crow_kimura_on_genotypes sizes mu table)).
  Proof.
    apply whenever_require. intros [some%Nat.ltb_lt Hmu%holds_ok]%andb_prop. rewrite value_0 in Hmu.
    set (rate := exactly Div _ _). assert (E : value mu / INR (length sizes) = of_rational rate).
    { unfold rate. now rewrite exactly_ok, exact_ok, rational_ok, INR_IZR_INZ. }
    clearbody rate. unfold whenever, multiplies, cooperative, times, state.
    cbn [element last_state crow_kimura_on_genotypes]. split; [split; [lia|]|].
    - intros i j _ _ ->%Z.eqb_neq. rewrite Rplus_0_l. destruct changes as [|k []]; auto using shared_nonneg, Rle_refl.
    - intros v V i HV Hi. rewrite E, (sum_ext _ _ _ _ (fun j _ => Rmult_plus_distr_r _ _ _)), sum_plus.
      rewrite (sum_diagonal (fun j => _ (_ (listed table j)) - _)), INR_IZR_INZ by easy.
      apply add_ok; [unfold fitness_in; auto 6 using approximate_ok, around_ok with enclosure|].
      apply (inflow_ok _ _ _ (fun key => match key with [k] => _ | _ => 0 end)); [|easy].
      intros [|k []]; (split; [apply by_letter_ok || apply (integer_ok 0) | easy]).
  Qed.

  Definition eigen_on_genotypes_product sizes mu table : option product :=
    require (0 <? length table)%nat && is_chance mu &&
            every (fun j => is_nonneg (lo (fitness_in table j))) 0 (Z.of_nat (length table) - 1) in
    let '(sites, stay, move) := (mutable sizes, complement mu, by_letter sizes (exact mu)) in
    let faithful := remembered sites (fun n => if n then integer 1 else repeated bits stay (Pos.of_nat n)) in
    let chance key := fold_right (fun k C => move k *' C) (faithful (sites - length key)%nat) key in
    Some (fun V => inflow sizes table (fun _ => true) chance (fun j => fitness_in table j *' V j)).

  Lemma eigen_on_genotypes_ok sizes mu table :
    whenever (eigen_on_genotypes_product sizes mu table) (multiplies (eigen_on_genotypes sizes mu table)).
  Proof.
    apply whenever_require. intros [[some%Nat.ltb_lt Hmu%is_chance_ok]%andb_prop Hw]%andb_prop.
    unfold whenever, multiplies, cooperative, times, state. cbn [element last_state eigen_on_genotypes].
    split; [split; [lia|]|].
    - intros i j _ Hj _. apply Rmult_le_pos; [|exact (nonneg_inside _ _ (approximate_ok _ _) (every_ok Hw j Hj))].
      generalize (mutable sizes - length (changes sizes (letters (listed table i)) (letters (listed table j))))%nat.
      intros n. induction changes as [|k key IH]; [apply pow_le; lra|].
      apply Rmult_le_pos; [now apply shared_nonneg | exact IH].
    - intros v V i HV _. rewrite (sum_ext _ _ _ _ (fun j _ => Rmult_assoc _ _ _)).
      apply (inflow_ok _ _ _ (fun key => fold_right _ (_ ^ (mutable sizes - length key)) key));
        [|intros; apply mul_ok; [apply approximate_ok | easy]].
      intros key. split; [|easy]. rewrite remembered_ok. generalize (mutable sizes - length key)%nat. intros n.
      induction key; cbn [fold_right]; [|apply mul_ok; [rewrite <- exact_ok; apply by_letter_ok | easy]].
      destruct n; [apply (integer_ok 1)|]. rewrite <- (Nat2Pos.id (S n)) at 1 by easy. apply repeated_ok, complement_ok.
  Qed.

  (** * Classes *)

  (** Where rounding blurs a formula's value, as it does a zero, the value is worked out exactly. *)
  Definition class_fitness N l : Z -> interval :=
    let is_sharp X := at_most (excess (hi X) (lo X)) (Float (mantissa (lo X)) (exponent (lo X) + 32 - bits)) in
    match l with
    | Periodic head period => cyclic (approximate bits) head period
    | Listed values => table (approximate bits) values
    | Formula f =>
        let over := formula_over bits N f in fun i =>
        match (let? X := over i i in require is_sharp X in Some X) with
        | Some X => X
        | None => around bits (exact_at N f i)
        end
    end.

  Lemma class_fitness_ok N l i : fitness_of N l i ∈ class_fitness N l i.
  Proof.
    destruct l as [head period | values | f]; cbn [fitness_of class_fitness]; unfold cyclic; rewrite ?table_ok.
    - destruct Z.ltb; apply approximate_ok.
    - apply approximate_ok.
    - generalize (formula_over_ok bits N f i i i ltac:(lia)) (around_ok bits (exact_at N f i)). rewrite exact_at_ok.
      destruct formula_over; cbn [bind]; [destruct at_most|]; auto.
  Qed.

  Definition with_site Same Further (P : nat -> interval) i :=
    Same *' P i +' Further *' match i with O => integer 0 | S below => P below end.

  Lemma with_site_ok c Same Further p P i : 1 - c ∈ Same -> c ∈ Further -> (forall i, p i ∈ P i) ->
    with_sites 1 c p i ∈ with_site Same Further P i.
  Proof. destruct i; unfold with_site; cbn [with_sites]; auto with enclosure. Qed.

  Lemma with_sites_nonneg c p n : 0 <= c <= 1 -> (forall i, 0 <= p i) -> forall i, 0 <= with_sites n c p i.
  Proof.
    intros Hc Hp. induction n as [|n IH]; [easy|]. intros i. cbn [with_sites]. generalize (IH i).
    destruct i as [|i]; [|generalize (IH i)]; nra.
  Qed.

  Section Horner.
    Variables (last : nat) (right wrong : (nat -> interval) -> nat -> interval) (V : Z -> interval).

    (** The polynomial of n wrong sites, and the offspring of the classes 0..n if N were n. *)
    Fixpoint offspring (n : nat) : (nat -> interval) * (nat -> interval) :=
      let share := V (Z.of_nat n) in
      match n with
      | O => let One i := integer (match i with O => 1 | S _ => 0 end) in (One, fun i => One i *' share)
      | S k =>
          let (Power, Total) := offspring k in
          let Power := remembered last (wrong Power) in
          (Power, remembered last (fun i => right Total i +' Power i *' share))
      end.

    Variables (c d : R) (v : Z -> R).
    Hypothesis right_ok : forall p P i, (forall i, p i ∈ P i) -> with_sites 1 c p i ∈ right P i.
    Hypothesis wrong_ok : forall p P i, (forall i, p i ∈ P i) -> with_sites 1 d p i ∈ wrong P i.
    Hypothesis V_ok : forall j, v j ∈ V j.

    Let power n := with_sites n d polynomial_1.
    Let term N i j := with_sites (Z.to_nat (N - j)) c (power (Z.to_nat j)) i * v j.

    Lemma horner_step N i : (0 <= N)%Z ->
      sum (term (N + 1) i) 0 (N + 1) =
      with_sites 1 c (fun i => sum (term N i) 0 N) i + power (Z.to_nat (N + 1)) i * v (N + 1).
    Proof.
      intros HN. rewrite sum_last, Z.add_simpl_r by lia. f_equal; [|unfold term; now rewrite Z.sub_diag].
      destruct i; cbn [with_sites]; rewrite ?Rmult_0_r, ?Rplus_0_r, <- !sum_scal, <- ?sum_plus; apply sum_ext;
        intros j Hj; unfold term; replace (Z.to_nat (N + 1 - j)) with (S (Z.to_nat (N - j))) by lia;
        cbn [with_sites]; ring.
    Qed.

    Lemma offspring_ok n :
      (forall i, power n i ∈ fst (offspring n) i) /\
      (forall i, sum (term (Z.of_nat n) i) 0 (Z.of_nat n) ∈ snd (offspring n) i).
    Proof.
      induction n as [|n IH]; cbn [offspring].
      - split; intros [|i]; rewrite ?sum_one; try apply mul_ok; apply integer_ok || apply V_ok.
      - destruct (offspring n) as [Power Total], IH as [HP HT]. cbn [fst snd] in *.
        assert (next : forall i, power (S n) i ∈ remembered last (wrong Power) i).
        { intros i. rewrite remembered_ok. exact (wrong_ok _ _ i HP). }
        split; [easy|]. intros i. rewrite remembered_ok, Nat2Z.inj_succ, <- Z.add_1_r, horner_step by lia.
        replace (Z.to_nat _) with (S n) by lia. auto using add_ok, mul_ok.
    Qed.
  End Horner.

  Definition eigen_on_classes_product N l mu mu_back : option product :=
    let W := class_fitness N l in
    require (0 <=? N)%Z && is_chance mu && is_chance mu_back && every (fun j => is_nonneg (lo (W j))) 0 N in
    let right := with_site (complement mu) (enclose bits mu) in
    let wrong := with_site (enclose bits mu_back) (complement mu_back) in
    Some (fun V =>
      let Total := snd (offspring (Z.to_nat N) right wrong (fun j => W j *' V j) (Z.to_nat N)) in
      fun i => Total (Z.to_nat i)).

  Lemma eigen_on_classes_ok N l mu mu_back :
    whenever (eigen_on_classes_product N l mu mu_back) (multiplies (eigen_on_classes N l mu mu_back)).
  Proof.
    apply whenever_require.
    intros [[[HN%Z.leb_le Hmu%is_chance_ok]%andb_prop Hback%is_chance_ok]%andb_prop Hw]%andb_prop.
    unfold whenever, multiplies, cooperative, times, state. cbn [element last_state eigen_on_classes].
    split; [split; [easy|]|].
    - intros i j _ Hj _. apply Rmult_le_pos; [|exact (nonneg_inside _ _ (class_fitness_ok _ _ _) (every_ok Hw j Hj))].
      apply with_sites_nonneg, with_sites_nonneg; [lra | lra | intros []; simpl; lra].
    - intros v V i HV _. rewrite (sum_ext _ _ _ _ (fun j _ => Rmult_assoc _ _ _)).
      set (n := Z.to_nat N). replace N with (Z.of_nat n) by lia.
      apply offspring_ok with (v := fun j => fitness_of _ l j * v j); intros.
      + auto using with_site_ok, complement_ok, enclose_ok.
      + apply with_site_ok; [|apply complement_ok | easy].
        replace (1 - _) with (value mu_back) by ring. apply enclose_ok.
      + auto using mul_ok, class_fitness_ok.
  Qed.
End Products.
