(** C diagonalises Q, S and B, which gives the inverse F of I - u S and the powers of B. *)

From CrowKimura Require Export Krawtchouk.

Section Length.
  Variable N : Z.
  Hypothesis HN : (1 <= N)%Z.
  Local Notation c := (matrix_C N).
  Local Notation B := (matrix_B N).

  Let N_nonneg : (0 <= N)%Z := ltac:(lia).
  Let N_pos : 0 < IZR N := IZR_lt 0 N ltac:(lia).
  Let scale_pos : 0 < 2 ^ Z.to_nat N := pow_lt 2 _ Rlt_0_2.

  Lemma B_entry i j :
    B i j = if (i =? j + 1)%Z then (IZR N - IZR j) / IZR N else if (i =? j - 1)%Z then IZR j / IZR N else 0.
  Proof. unfold matrix_B, matrix_S, matrix_Q, matrix_I, diag. compare_classes; field; lra. Qed.

  Lemma B_nonneg i j : (0 <= j <= N)%Z -> 0 <= B i j.
  Proof. intros [?%IZR_le ?%IZR_le]. rewrite B_entry. apply Rinv_0_lt_compat in N_pos. compare_classes; nra. Qed.

  Lemma acts_B v i :
    (0 <= i <= N)%Z ->
    acts N B v i = (if (0 <? i)%Z then IZR (N - i + 1) / IZR N * v (i - 1)%Z else 0) +
                   (if (i <? N)%Z then IZR (i + 1) / IZR N * v (i + 1)%Z else 0).
  Proof.
    intros Hi. rewrite acts_sum, (sum_neighbours _ N i) by (easy || (intros; rewrite B_entry; compare_classes; ring)).
    rewrite !B_entry. compare_classes; push_IZR; lra.
  Qed.

  Lemma product_B X i j :
    (0 <= j <= N)%Z -> product N X B i j = IZR j / IZR N * X i (j - 1)%Z + (IZR N - IZR j) / IZR N * X i (j + 1)%Z.
  Proof.
    intros Hj. unfold product.
    rewrite acts_sum, (sum_neighbours _ N j) by (easy || (intros; rewrite B_entry; compare_classes; ring)).
    rewrite !B_entry. compare_classes; try (replace j with 0%Z by lia); try (replace j with N by lia); lra.
  Qed.

  (** Every other matrix here is x I + y B. *)
  Lemma acts_combination x y X v i :
    (0 <= i <= N)%Z -> (forall k, X i k = x * matrix_I i k + y * B i k) -> acts N X v i = x * v i + y * acts N B v i.
  Proof.
    intros Hi H. rewrite <- (Rmult_1_l (v i)), <- (acts_diag N_nonneg (fun _ => 1)), !acts_sum by easy.
    apply sum_linear. intros k _. rewrite H. unfold matrix_I. ring.
  Qed.

  Lemma acts_I_minus_uS u v i : (0 <= i <= N)%Z -> acts N (I_minus_uS N u) v i = (1 + u) * v i + - u * acts N B v i.
  Proof. intros Hi. apply acts_combination; [easy|]. intros k. unfold I_minus_uS, matrix_B. ring. Qed.

  Definition eigenvalue (a : Z) : R := 1 - 2 * IZR a / IZR N.

  Lemma eigenvalue_size a : (0 <= a <= N)%Z -> -1 <= eigenvalue a <= 1.
  Proof.
    intros [?%IZR_le ?%IZR_le]. assert (eigenvalue a * IZR N = IZR N - 2 * IZR a) by (unfold eigenvalue; field; lra).
    nra.
  Qed.

  Lemma B_on_C i a : (0 <= i <= N)%Z -> (0 <= a <= N)%Z -> product N B c i a = c i a * eigenvalue a.
  Proof.
    intros Hi Ha. unfold product. rewrite acts_B by easy.
    transitivity (IZR (N - 2 * a) * c i a / IZR N); [|unfold eigenvalue; push_IZR; field; lra].
    rewrite <- C_down_column by easy.
    compare_classes; rewrite ?(C_outside N (i - 1)), ?(C_outside N (i + 1)) by lia; lra.
  Qed.

  (** B C = C diag (1 - 2 a / N), and no other matrix with a first row of ones does that. *)
  Theorem characterisation_of_C X :
    same_matrix N X c <->
    (forall a, (0 <= a <= N)%Z -> X 0%Z a = 1) /\
    same_matrix N (product N B X) (product N X (diag (fun a => 1 - 2 * IZR a / IZR N))).
  Proof.
    split; [intros H; split | intros [first H]]; [intros a Ha; now rewrite H, C_first_row by lia | intros i a Hi Ha ..].
    - rewrite product_diag, H by easy. etransitivity; [|now apply B_on_C]. apply acts_same; auto.
    - set (v k := if (k <? 0)%Z then 0 else X k a). replace (X i a) with (v i) by (unfold v; now compare_classes).
      rewrite (C_column_unique N a v Ha); [unfold v; simpl; rewrite first by easy; ring | easy | | easy].
      intros k Hk. generalize (f_equal (Rmult (IZR N)) (H k a ltac:(lia) Ha)). rewrite product_diag by easy.
      unfold product, v. rewrite acts_B by lia. compare_classes; intros row;
        (etransitivity; [etransitivity; [|exact row]|]); push_IZR; field; lra.
  Qed.

  (** C diag (g) C^-1 *)
  Definition spectral (g : Z -> R) (i j : Z) : R := / 2 ^ Z.to_nat N * sum (fun a => c i a * g a * c a j) 0 N.

  Lemma spectral_ext g h i j : (forall a, (0 <= a <= N)%Z -> g a = h a) -> spectral g i j = spectral h i j.
  Proof. intros H. unfold spectral. f_equal. apply sum_ext. intros a Ha. now rewrite H. Qed.

  Lemma spectral_acts g i j : spectral g i j = acts N c (fun a => g a * inverse_C N a j) i.
  Proof. rewrite acts_sum by easy. symmetry. apply sum_multiple. intros. unfold inverse_C. field. lra. Qed.

  Lemma spectral_product g i j : spectral g i j = product N c (product N (diag g) (inverse_C N)) i j.
  Proof. rewrite spectral_acts. apply acts_same; [easy|]. intros. unfold product. now rewrite acts_diag. Qed.

  Theorem inverse_of_C : inverses N c (inverse_C N).
  Proof.
    split; intros i j Hi Hj;
      (transitivity (/ 2 ^ Z.to_nat N * product N c c i j); [|rewrite square_of_C by easy; field; lra]);
      unfold product; rewrite !acts_sum by easy; apply sum_multiple; intros; unfold inverse_C; field; lra.
  Qed.

  Lemma spectral_one : same_matrix N (spectral (fun _ => 1)) matrix_I.
  Proof.
    intros i j Hi Hj. rewrite spectral_acts, <- (proj1 inverse_of_C) by easy. apply acts_same; [easy|]. intros. ring.
  Qed.

  (** Column a of C is an eigenvector of X for the eigenvalue g a. *)
  Definition has_spectrum (X : Z -> Z -> R) (g : Z -> R) := same_matrix N (product N X c) (fun i a => c i a * g a).

  Lemma spectrum_times X g h :
    has_spectrum X g -> same_matrix N (product N X (spectral h)) (spectral (fun a => g a * h a)).
  Proof.
    intros HX i j Hi Hj. unfold product. rewrite (acts_same N_nonneg _ _ _ _ (fun k _ => spectral_acts h k j)).
    rewrite <- acts_product, spectral_acts by easy. apply acts_ext; [easy|]. intros a Ha. rewrite HX by easy. ring.
  Qed.

  Lemma spectrum_spectral X g : has_spectrum X g -> same_matrix N X (spectral g).
  Proof.
    intros HX i j Hi Hj. rewrite (spectral_ext g (fun a => g a * 1)), <- (spectrum_times X) by (easy || (intros; ring)).
    rewrite <- (Rmult_1_r (X i j)), <- (product_diag N_nonneg X (fun _ => 1)) by easy.
    apply acts_same; [easy|]. intros. now rewrite spectral_one.
  Qed.

  Lemma spectral_spectrum g : has_spectrum (spectral g) g.
  Proof.
    intros i a Hi Ha. unfold product.
    rewrite (acts_ext N_nonneg _ (product N c (product N (diag g) (inverse_C N))) _ (fun k => c k a))
      by (intros; now rewrite spectral_product).
    rewrite acts_product, <- (product_diag N_nonneg c g) by easy. apply acts_same; [easy|]. intros k Hk.
    rewrite acts_product, acts_diag by easy. change (acts N _ _ k) with (product N (inverse_C N) c k a).
    rewrite (proj2 inverse_of_C) by easy. unfold matrix_I, diag. compare_classes; subst; ring.
  Qed.

  Lemma spectrum_product X Y g h :
    has_spectrum X g -> has_spectrum Y h -> has_spectrum (product N X Y) (fun a => g a * h a).
  Proof.
    intros HX HY i a Hi Ha. unfold product at 1. rewrite acts_product, <- Rmult_assoc, <- HX, Rmult_comm by easy.
    unfold product. rewrite !(acts_sum N X) by easy. apply sum_multiple. intros k Hk.
    change (acts N Y _ k) with (product N Y c k a). rewrite HY by easy. ring.
  Qed.

  Lemma spectrum_combination x y X g :
    (forall i k, X i k = x * matrix_I i k + y * B i k) -> (forall a, g a = x + y * eigenvalue a) -> has_spectrum X g.
  Proof.
    intros HX Hg i a Hi Ha. unfold product. rewrite (acts_combination x y) by easy.
    change (acts N B _ i) with (product N B c i a). rewrite B_on_C, Hg by easy. ring.
  Qed.

  Lemma spectrum_diagonal X g : has_spectrum X g -> same_matrix N (product N (inverse_C N) (product N X c)) (diag g).
  Proof.
    intros HX i j Hi Hj. apply (acts_inverse N_nonneg _ _ (fun i => diag g i j) _ (proj2 inverse_of_C)); [|easy].
    intros k Hk. rewrite HX by easy. now apply (product_diag N_nonneg).
  Qed.

  Lemma spectrum_of_Q : has_spectrum (matrix_Q N) (fun a => -2 * IZR a).
  Proof. apply (spectrum_combination (- IZR N) (IZR N)); intros; unfold matrix_B, matrix_S, eigenvalue; field; lra. Qed.

  Theorem eigenvectors_of_Q i a :
    (0 <= i <= N)%Z -> (0 <= a <= N)%Z -> acts N (matrix_Q N) (fun k => c k a) i = -2 * IZR a * c i a.
  Proof. intros Hi Ha. rewrite Rmult_comm. now apply spectrum_of_Q. Qed.

  Lemma spectrum_of_I_minus_uS u : has_spectrum (I_minus_uS N u) (fun a => 1 + 2 * IZR a * u / IZR N).
  Proof. apply (spectrum_combination (1 + u) (- u)); intros; unfold I_minus_uS, matrix_B, eigenvalue; field; lra. Qed.

  (** C^-1 X C for X = Q, S, B and I - u S. *)
  Theorem diagonal_forms :
    let becomes X d := same_matrix N (product N (inverse_C N) (product N X c)) (diag d) in
    becomes (matrix_Q N) (fun a => -2 * IZR a) /\
    becomes (matrix_S N) (fun a => -2 * IZR a / IZR N) /\
    becomes B (fun a => 1 - 2 * IZR a / IZR N) /\
    forall u, becomes (I_minus_uS N u) (fun a => 1 + 2 * IZR a * u / IZR N).
  Proof.
    repeat split; intros; apply spectrum_diagonal;
      [apply spectrum_of_Q | | exact B_on_C | apply spectrum_of_I_minus_uS].
    apply (spectrum_combination (-1) 1); intros; unfold matrix_B, eigenvalue; field; lra.
  Qed.

  (** * The powers of B *)

  Lemma power_spectral k : same_matrix N (matrix_power N B k) (spectral (fun a => eigenvalue a ^ k)).
  Proof.
    apply spectrum_spectral. induction k as [|k IH]; intros i a Hi Ha.
    - unfold product. cbn [matrix_power]. unfold matrix_I. rewrite acts_diag by easy. ring.
    - cbn [matrix_power]. rewrite (spectrum_product _ _ _ _ IH B_on_C) by easy. simpl. ring.
  Qed.

  Theorem powers_are_stochastic k j :
    (0 <= j <= N)%Z -> (forall i, 0 <= matrix_power N B k i j) /\ sum_to N (fun i => matrix_power N B k i j) = 1.
  Proof.
    rewrite sum_to_sum by easy. revert j. induction k as [|k IH]; intros j Hj; cbn [matrix_power]; split.
    - intros i. unfold matrix_I, diag. compare_classes; lra.
    - rewrite (sum_single _ 0 j); intros; unfold matrix_I, diag; now compare_classes.
    - intros i. unfold product. rewrite acts_sum by easy. apply sum_nonneg. intros l Hl.
      apply Rmult_le_pos; [now apply IH | now apply B_nonneg].
    - transitivity (product N (fun _ _ => 1) B 0 j); [|rewrite product_B by easy; field; lra]. unfold product.
      rewrite (sum_ext _ _ _ _ (fun i _ => acts_sum N _ _ i N_nonneg)), sum_exchange, acts_sum by easy.
      apply sum_ext. intros l Hl. rewrite <- (proj2 (IH l Hl)), Rmult_comm. apply sum_multiple. intros. ring.
  Qed.

  (** Even powers vanish where i + j is odd, and odd powers where it is even. *)
  Theorem powers_alternate k i j : (0 <= j <= N)%Z -> Z.Odd (Z.of_nat k + i + j) -> matrix_power N B k i j = 0.
  Proof.
    revert j. induction k as [|k IH]; intros j Hj [h odd]; cbn [matrix_power].
    - unfold matrix_I, diag. now compare_classes.
    - unfold product. rewrite acts_sum by easy. apply sum_zero. intros l Hl. rewrite B_entry.
      compare_classes; [rewrite IH; [|easy | exists h; lia] | rewrite IH; [|easy | exists (h - 1)%Z; lia] |]; ring.
  Qed.

  Lemma spectral_limit (g : nat -> Z -> R) l i j :
    (forall a, (0 <= a <= N)%Z -> Un_cv (fun n => g n a) (l a)) -> Un_cv (fun n => spectral (g n) i j) (spectral l i j).
  Proof.
    intros H. apply limit_scaled, (limit_sum (fun n a => c i a * g n a * c a j)). intros a Ha.
    apply CV_mult; [now apply limit_scaled, H | apply limit_constant].
  Qed.

  (** With e = 0 for the even powers and e = 1 for the odd ones, and D = diag (1, 0, ..., 0, (-1)^e). *)
  Theorem limits_of_powers e i j :
    (0 <= i <= N)%Z -> (0 <= j <= N)%Z ->
    let D := diag (fun a => if (a =? 0)%Z then 1 else if (a =? N)%Z then (-1) ^ e else 0) in
    let limit := product N c (product N D (inverse_C N)) i j in
    Un_cv (fun k => matrix_power N B (2 * k + e) i j) limit /\
    limit = / 2 ^ Z.to_nat N * (1 + (-1) ^ e * (-1) ^ Z.to_nat (i + j)) * choose N i.
  Proof.
    intros Hi Hj. cbv zeta. rewrite <- spectral_product. split.
    - eapply limit_ext;
        [apply (spectral_limit (fun k a => eigenvalue a ^ (2 * k + e))) | intros; now rewrite power_spectral | easy].
      intros a Ha. cbv beta. compare_classes; subst.
      + replace (eigenvalue 0) with 1 by (unfold eigenvalue; lra).
        apply (limit_ext _ _ _ _ (limit_constant 1)); intros; now rewrite ?pow1.
      + replace (eigenvalue N) with (-1) by (unfold eigenvalue; field; lra).
        apply (limit_ext _ _ _ _ (limit_constant ((-1) ^ e))); intros; now rewrite ?pow_add, ?pow_1_even, ?Rmult_1_l.
      + apply (limit_subsequence (pow _)), limit_power; [lia|].
        assert (0 < IZR a /\ IZR a < IZR N) by (split; apply IZR_lt; lia).
        assert (eigenvalue a * IZR N = IZR N - 2 * IZR a) by (unfold eigenvalue; field; lra). apply Rabs_def1; nra.
    - unfold spectral. rewrite sum_first, (sum_single _ _ N) by (lia || (intros; compare_classes; ring)).
      rewrite C_first_column, C_first_row, C_last_column, C_last_row, Z2Nat.inj_add, pow_add by lia. compare_classes.
      ring.
  Qed.

  (** * The inverse of I - u S *)

  Variable u : R.
  Hypothesis Hu : 0 < u.
  Local Notation F := (matrix_F N u).

  Lemma divisor_ge a : (0 <= a)%Z -> 1 <= 1 + 2 * IZR a * u / IZR N.
  Proof. intros ?%IZR_le. apply Rinv_0_lt_compat in N_pos. assert (0 <= IZR a * u) by nra. nra. Qed.

  Lemma F_spectral i j : F i j = spectral (fun a => / (1 + 2 * IZR a * u / IZR N)) i j.
  Proof. unfold matrix_F, spectral. rewrite sum_to_sum by easy. f_equal. apply sum_ext. intros. unfold Rdiv. ring. Qed.

  Theorem inverse_is_F : inverses N (I_minus_uS N u) F.
  Proof.
    assert (HF : has_spectrum F (fun a => / (1 + 2 * IZR a * u / IZR N))).
    { intros i a Hi Ha. etransitivity; [|now apply (spectral_spectrum (fun a => / (1 + 2 * IZR a * u / IZR N)))].
      apply acts_ext; [easy|]. intros. now rewrite F_spectral. }
    pose proof (spectrum_of_I_minus_uS u) as HG.
    split; intros i j Hi Hj; rewrite <- spectral_one by easy;
      [rewrite (spectrum_spectral _ _ (spectrum_product _ _ _ _ HG HF)) by easy
      |rewrite (spectrum_spectral _ _ (spectrum_product _ _ _ _ HF HG)) by easy];
      apply spectral_ext; intros a [Ha%divisor_ge _]; [apply Rinv_r | apply Rinv_l]; lra.
  Qed.

  (** F = C^-1 diag (1 / (1 + 2 a u / N)) C, as the paper writes it. *)
  Theorem factors_of_F :
    same_matrix N F (product N (inverse_C N) (product N (diag (fun a => / (1 + 2 * IZR a * u / IZR N))) c)).
  Proof.
    intros i j _ _. rewrite F_spectral. unfold product. rewrite acts_sum by easy. symmetry. apply sum_multiple.
    intros a Ha. rewrite acts_diag by easy. unfold inverse_C, Rdiv. ring.
  Qed.

  (** F is the sum of u^k / (1 + u)^(k + 1) B^k. *)
  Theorem series_of_F i j :
    (0 <= i <= N)%Z -> (0 <= j <= N)%Z ->
    infinite_sum (fun k => u ^ k / (1 + u) ^ (k + 1) * matrix_power N B k i j) (F i j).
  Proof.
    intros Hi Hj. set (ratio a := u / (1 + u) * eigenvalue a).
    eapply limit_ext; [apply (spectral_limit (fun n a => / (1 + u) * sum_f_R0 (fun k => 1 * ratio a ^ k) n)) |
      | symmetry; apply F_spectral].
    - intros a Ha. pose proof (eigenvalue_size a Ha). assert (0 < u / (1 + u) < 1).
      { assert (u / (1 + u) * (1 + u) = u) by (field; lra). nra. }
      eapply limit_ext; [apply (limit_scaled (/ (1 + u))), (GP_infinite (ratio a)) | easy |].
      + unfold ratio. apply Rabs_def1; nra.
      + rewrite <- Rinv_mult. f_equal. unfold ratio, eigenvalue. field. lra.
    - assert (term : forall k, u ^ k / (1 + u) ^ (k + 1) * matrix_power N B k i j =
                               spectral (fun a => / (1 + u) * (1 * ratio a ^ k)) i j).
      { intros k. rewrite power_spectral by easy. unfold spectral. rewrite <- !sum_scal. apply sum_ext. intros a _.
        unfold ratio, Rdiv. rewrite pow_add, pow_1, Rinv_mult, !Rpow_mult_distr, pow_inv. ring. }
      induction n as [|n IH]; cbn [sum_f_R0]; rewrite term; [easy|]. rewrite <- IH. unfold spectral.
      rewrite <- Rmult_plus_distr_l, <- sum_plus. f_equal. apply sum_ext. intros. ring.
  Qed.

  Theorem entries_of_F_positive i j : (0 <= i <= N)%Z -> (0 <= j <= N)%Z -> 0 < F i j.
  Proof.
    intros Hi Hj.
    assert (weight : forall k, 0 < u ^ k / (1 + u) ^ (k + 1)) by (intros; apply Rdiv_lt_0_compat; apply pow_lt; lra).
    assert (step : forall k l m, (0 <= l <= N)%Z -> (0 <= m <= N)%Z -> 0 < B l m ->
                   0 < matrix_power N B k i l -> 0 < matrix_power N B (S k) i m).
    { intros k l m Hl Hm HB Hk. cbn [matrix_power]. unfold product. rewrite acts_sum by easy.
      eapply Rlt_le_trans; [|apply (sum_term_le _ 0 N l); [|easy]]; [cbv beta; nra|].
      intros n Hn. apply Rmult_le_pos; [now apply powers_are_stochastic | now apply B_nonneg]. }
    assert (exists k, 0 < matrix_power N B k i j) as [k reached].
    { assert (start : exists k, 0 < matrix_power N B k i i)
        by (exists O; cbn; unfold matrix_I, diag; compare_classes; lra).
      set (P j := exists k, 0 < matrix_power N B k i j).
      destruct (Z_le_gt_dec i j); [apply (upward P i N) | apply (downward P 0 i)]; try easy; try lia;
        intros n Hn [k Hk]; exists (S k); apply step with (4 := Hk); try lia; rewrite B_entry; compare_classes;
        apply Rdiv_lt_0_compat; rewrite <- ?minus_IZR; apply IZR_lt; lia. }
    assert (nonneg : forall k, 0 <= u ^ k / (1 + u) ^ (k + 1) * matrix_power N B k i j).
    { intros n. apply Rmult_le_pos; [apply Rlt_le, weight | now apply powers_are_stochastic]. }
    eapply Rlt_le_trans; [|apply (sum_incr _ k _ (series_of_F i j Hi Hj) nonneg)].
    pose proof (Rmult_lt_0_compat _ _ (weight k) reached). destruct k; [easy|].
    rewrite tech5. generalize (cond_pos_sum _ k nonneg). lra.
  Qed.
End Length.
